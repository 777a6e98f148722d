// Keeping the page current: the clock, and on a served page each new version.

const pollEvery = 2000;
const offline = "tripd is not answering. This page may be out of date.";

// clockError is how far this computer's clock is behind the daemon's, in milliseconds.
let clockError = 0;

function showClock() {
  const timeline = $("#timeline[data-from]");
  if (!timeline) return;
  const { from, to } = timeline.dataset, share = ((Date.now() + clockError) / 1000 - from) / (to - from);
  timeline.classList.toggle("today", share >= 0 && share <= 1);
  for (const now of $$(".now")) for (const x of ["x", "x1", "x2"]) now.setAttribute(x, `${100 * share}%`);
}

// settle finishes a page that has just arrived.
function settle() {
  mark(chosen);
  settleMap();
  showClock();
}

let fading;

function announce(text, lasting) {
  clearTimeout(fading);
  if ($("#news").textContent !== text) $("#news").textContent = text;
  if (!lasting) fading = setTimeout(() => { $("#news").textContent = ""; }, 10000);
}

// replace swaps the page for a newer one, and keeps the reader's place in it.
function replace(page) {
  const { scrollTop, scrollLeft } = $("#lanes") ?? {}, { scrollX, scrollY } = window;
  const focused = document.activeElement, href = focused.getAttribute("href");
  const typed = $("#find")?.value ?? "", before = $("#version")?.textContent;
  $("#page").replaceWith(page);
  settle();
  if ($("#find")) $("#find").value = typed;
  $("#lanes")?.scrollTo(scrollLeft, scrollTop);
  scrollTo(scrollX, scrollY);
  const again = document.getElementById(focused.id) ?? $$("a").find((link) => link.getAttribute("href") === href);
  again?.focus({ preventScroll: true });
  const version = $("#version")?.textContent;
  if (version && version !== before && !$("#undo")) announce(`${version} has arrived.`);
}

// refreshes counts them, and answered is the latest with an answer, which a slower one must not
// replace. One that is still out supersedes nothing: an act is confirmed as soon as its own ends.
let refreshes = 0, answered = 0;

// refresh asks for this page again. Until it changes, the answer is an empty 304.
async function refresh() {
  const turn = ++refreshes, asked = Date.now();
  try {
    const { etag } = $("#page").dataset;
    const response = await fetch(location.origin + location.pathname + location.search,
      { headers: { "If-None-Match": etag }, cache: "no-store", signal: AbortSignal.timeout(30000) });
    const text = await response.text(), latest = response.headers.get("ETag");
    if (!latest) throw new Error(response.statusText);
    // The header has whole seconds, and a slow answer says little about the clock.
    const error = Date.parse(response.headers.get("Date")) - Date.now();
    if (Date.now() - asked < 5000) clockError = Math.abs(error) > 10000 ? error : 0;
    if ($("#news").textContent === offline) announce("");
    if (turn < answered) return;
    answered = turn;
    const page = new DOMParser().parseFromString(text, "text/html").getElementById("page");
    if (page && page.dataset.etag !== $("#page").dataset.etag) replace(page);
  } catch {
    announce(offline, true);
  }
}

const poll = () => refresh().then(() => setTimeout(poll, pollEvery));

document.documentElement.classList.add("js");
settle();
if (location.hash.startsWith("#trip-")) choose(location.hash.slice(1));
setInterval(showClock, 20000);
if ($("#page").dataset.etag) setTimeout(poll, pollEvery);
