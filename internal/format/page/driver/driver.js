// A driver's taps, kept on the phone until the daemon has them. Each gets its id and its time
// once, so it counts once however often it is sent.

const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];

const pollEvery = 5000, patience = 30000;
const address = location.origin + location.pathname + location.search;
const storeKey = "tripd:" + new URLSearchParams(location.search).get("t");

// kept has the taps in order, and how far the phone's clock is behind the daemon's. A tap that
// the daemon has taken notes the version of the page that did not yet show it.
let kept = { taps: [], clockError: 0 };
let signal = true, notice = "", sending = false;

// change reads the phone's storage first, as the link may be open in two tabs. A phone that
// refuses storage keeps the taps while the page is open.
function change(edit = () => {}) {
  try { kept = JSON.parse(localStorage.getItem(storeKey)) ?? kept; } catch { /* see above */ }
  edit();
  try { localStorage.setItem(storeKey, JSON.stringify(kept)); } catch { /* see above */ }
  show();
}

const unsent = () => kept.taps.filter(({ sentOn }) => !sentOn);
const now = () => Date.now() + kept.clockError;

// standing returns the phone's last report on an order that has not been undone.
const standing = (order) => kept.taps.findLast(({ body }) => body.order_id === order && body.type !== "event_retracted" &&
  !kept.taps.some((other) => other.body.tap_id === body.id));

// pointedOut has the reports whose card the driver has been shown.
const pointedOut = new Set();

// showGone keeps a slip within reach: a report on a trip that cannot have left takes the order off it.
function showGone() {
  for (const old of $$(".gone")) if (!standing(old.dataset.order)) old.remove();
  for (const { body: { order_id: order }, name } of kept.taps) {
    if (!standing(order) || $$("[data-order]").some(({ dataset }) => dataset.order === order)) continue;
    const card = $("#gone").content.firstElementChild.cloneNode(true);
    [card.dataset.order, $("bdi", card).textContent] = [order, name];
    $("header").after(card);
    // On a long day the card is far from where the driver tapped.
    const { id } = standing(order).body;
    if (!pointedOut.has(id)) scrollTo(0, 0);
    pointedOut.add(id);
  }
}

function show() {
  showGone();
  const outcomes = { stop_done: "done", stop_failed: "failed" };
  for (const stop of $$(".trip [data-order]")) {
    const { order, reported } = stop.dataset, last = kept.taps.findLast(({ body }) => body.order_id === order), own = standing(order);
    const ahead = last && (!last.sentOn || last.sentOn === $("#page").dataset.etag);
    const outcome = stop.dataset.outcome = ahead ? outcomes[own?.body.type] ?? "" : reported;
    const undoable = outcome !== "" && outcomes[own?.body.type] === outcome;
    $(".state", stop).textContent = ({ done: "✓ Done", failed: "✗ Failed" }[outcome] ?? "") + (outcome && last && !last.sentOn ? ", not sent yet" : "");
    $("[data-tap=event_retracted]", stop).hidden = !undoable;
    for (const [type, result] of Object.entries(outcomes)) $(`[data-tap=${type}]`, stop).hidden = undoable || outcome === result;
  }
  // Apple's phones do not follow geo: links.
  for (const link of /iPhone|iPad/.test(navigator.userAgent) ? $$("a[href^='geo:']") : []) link.href = "maps://?daddr=" + link.href.split("?q=")[1];
  const waiting = unsent().length;
  $("#news").textContent = notice || (signal ? "" : `No signal. ${waiting ? `${waiting} to send when it is back.` : "You can still tap."}`);
}

addEventListener("click", ({ target }) => {
  const type = target.dataset.tap, order = target.closest("[data-order]")?.dataset.order;
  notice = "";
  if (!type) return show();
  // A report on a later trip would tell the depot that it has left.
  const early = 20 * 60 * 1000, trip = target.closest(".trip");
  if (trip?.dataset.loads * 1000 > now() + early && !$("[data-outcome=done], [data-outcome=failed]", trip) && !confirm("This trip is not due yet. Has it left?")) return;
  const id = [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");
  const name = $("bdi", target.closest("[data-order]")).textContent, undone = type === "event_retracted" ? standing(order)?.body.id : undefined;
  change(() => kept.taps.push({ name, body: { id, type, at: new Date(now()).toISOString(), order_id: order, tap_id: undone } }));
  exchange();
});

async function send({ name, body }) {
  const response = await fetch(address, { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(patience) });
  // Any other answer may be that of a hotspot or a proxy, and the tap is kept.
  if (response.status === 202 || response.status === 204) {
    return change(() => { for (const tap of kept.taps) if (tap.body.id === body.id) tap.sentOn = $("#page").dataset.etag; });
  }
  const { error } = [403, 404, 422].includes(response.status) ? await response.json() : {};
  if (!error) throw new Error(response.statusText);
  notice = `${name} was not recorded: ${error}`;
  change(() => { kept.taps = kept.taps.filter((tap) => tap.body.id !== body.id && tap.body.tap_id !== body.id); });
}

async function refresh() {
  const asked = Date.now();
  const response = await fetch(address, { headers: { "If-None-Match": $("#page").dataset.etag }, cache: "no-store", signal: AbortSignal.timeout(patience) });
  if (!response.headers.get("ETag")) throw new Error(response.statusText);
  // The header has whole seconds, and a slow answer says little about the clock.
  const error = Date.parse(response.headers.get("Date")) - Date.now();
  if (Date.now() - asked < 5000) change(() => { kept.clockError = Math.abs(error) > 10000 ? error : 0; });
  const page = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("page");
  if (!response.ok || !page) return;
  const toCome = (within) => [...within.querySelectorAll(".trip [data-order]")].map(({ dataset }) => dataset.order).join("\n");
  if (toCome(page) !== toCome(document)) notice ||= "Your stops have changed.";
  // A list that the driver is loading by stays open.
  for (const list of $$("details[open]")) if (list.closest("[data-loads]")) $(`[data-loads] #${list.id}`, page)?.setAttribute("open", "");
  $("#page").replaceWith(page);
}

async function exchange() {
  if (sending) return;
  sending = true;
  try {
    do {
      while (unsent().length) await send(unsent()[0]);
      await refresh();
    } while (unsent().length);
    signal = true;
  } catch {
    signal = false;
  }
  sending = false;
  show();
}

change();
exchange();
setInterval(exchange, pollEvery);
addEventListener("online", exchange);
document.addEventListener("visibilitychange", exchange);
document.documentElement.classList.add("js");
