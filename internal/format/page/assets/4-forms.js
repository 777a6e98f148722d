// What the pages that write have in common: talking to the daemon, and reading what is typed.

// actions holds, by name, what a data-do or a data-change attribute asks for.
const actions = {};

// ask returns the daemon's answer to a GET, or with a body to a POST. It throws a refusal,
// with that answer attached.
async function ask(path, query = {}, body) {
  // A page that was opened with a password in its address may not fetch a relative one.
  const address = new URL(`${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);
  const options = body === undefined ? {} : { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(address, options).catch(() => {
    throw new Error("tripd is not answering. Check whether this was done before you do it again.");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw Object.assign(new Error(answer.error ?? `tripd answered ${response.status}.`), { answer });
  return answer;
}

const newID = () => "page-" + [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

// perform runs an action, and shows its failure as near to it as there is a place. A second
// press does nothing while the first is under way.
async function perform(name, source, once) {
  const place = source.closest("dialog, .steps > .card, form.steps") ?? document.body;
  const fault = place === document.body ? null : place.querySelector(".fault");
  if (once && place.classList.contains("busy")) return;
  if (once) place.classList.add("busy");
  fault?.replaceChildren();
  try {
    await actions[name](source);
  } catch (error) {
    if (fault?.closest("dialog[open], .steps")) fault.textContent = error.message;
    else announce(error.message, true);
  } finally {
    if (once) place.classList.remove("busy");
  }
}

addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-do]");
  if (button && dragged <= 4) perform(button.dataset.do, button, true);
});
addEventListener("submit", (event) => {
  event.preventDefault();
  perform(event.target.dataset.do, event.target, true);
});
addEventListener("change", ({ target }) => {
  const source = target.closest("[data-change]");
  if (source) perform(source.dataset.change, source, false);
});

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
const field = (within, name) => within.querySelector(`[name=${name}]`);

// A kind of field writes some properties of an object as text, and reads them back.
const textField = (key) => ({ write: (o) => o[key], read: (text) => ({ [key]: text || undefined }) });
const numberField = (key, unit = 1) => ({
  write: (o) => o[key] === undefined ? "" : o[key] / unit,
  read: (text) => ({ [key]: text === "" ? undefined : text * unit }),
});
const listField = (key) => ({
  write: (o) => (o[key] ?? []).join(", "),
  read: (text) => ({ [key]: text.split(/[,;]/).map((part) => part.trim()).filter(Boolean) }),
});
const clockText = (time = "") => time.replace(/^(\d+:\d\d):00$/, "$1");
const clockOf = (text) => text.replace(/^(\d):/, "0$1:");
const clockField = (key) => ({ write: (o) => clockText(o[key]), read: (text) => ({ [key]: clockOf(text) }) });

const positionField = {
  write: (o) => o.lat === undefined ? "" : `${o.lat}, ${o.lon}`,
  read(text) {
    const [, lat, lon] = text.match(/^(-?\d+(?:\.\d+)?)[,; ]+(-?\d+(?:\.\d+)?)$/) ?? [];
    if (text && !lat) throw new Error(`"${text}" is not a latitude and a longitude, such as 48.137, 11.575.`);
    return { lat: lat && Number(lat), lon: lon && Number(lon), location: undefined };
  },
};

const amountsField = (key, units = () => []) => ({
  write: (o) => Object.entries(o[key] ?? {}).map(([unit, amount]) => `${amount} ${unit}`).join(", "),
  read: (text, o) => ({
    [key]: Object.fromEntries(text.split(/[,;] +|[,;](?!\d)/).filter(Boolean).map((part) => {
      const [, amount, unit] = part.trim().match(/^(\d+(?:\.\d+)?) *([^\d.,].*)$/) ?? [];
      if (!unit) throw new Error(`"${part}" is not an amount with its unit, such as 12 crates or 7.5 kg.`);
      // Units are compared exactly, so one that is stored keeps its spelling, and "1 crate" counts among the crates.
      const plain = unit.trim().toLowerCase();
      const stored = (name) => [...Object.keys(o[key] ?? {}), ...units()].find((known) => known.toLowerCase() === name);
      return [stored(plain) ?? stored(`${plain}s`) ?? stored(`${plain}es`) ?? plain, Number(amount)];
    })),
  }),
});

function fill(within, fields, object) {
  for (const [name, kind] of Object.entries(fields)) field(within, name).value = kind.write(object) ?? "";
}

// edited returns the object with what was typed over it. What was left alone stays exactly as it was.
function edited(within, fields, object) {
  const result = { ...object };
  for (const [name, kind] of Object.entries(fields)) {
    const text = field(within, name).value.trim();
    if (text !== String(kind.write(object) ?? "").trim()) Object.assign(result, kind.read(text, object));
  }
  return result;
}
