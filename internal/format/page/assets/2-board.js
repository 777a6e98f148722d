// Choosing a trip, by pointer, keyboard or search, and printing.

let chosen = "";

const partsOf = (id) => ["", "-bars", "-route"].map((part) => id && document.getElementById(id + part) || null);

// mark shows the trip with an id in the list, the timeline and the map. With
// any other id it shows the whole day.
function mark(id) {
  const parts = partsOf(/^trip-\d+-\d+$/.test(id) ? id : "");
  const [trip, bars, route] = parts;
  chosen = trip ? id : "";
  for (const old of $$(".chosen, .found")) old.classList.remove("chosen", "found");
  for (const part of parts) part?.classList.add("chosen");
  $(".board")?.classList.toggle("choosing", Boolean(trip));
  markRoute(route, trip);
  // The timeline is one stop for the Tab key; the arrows move within it.
  for (const other of $$(".bars")) {
    other.tabIndex = -1;
    other.removeAttribute("aria-current");
  }
  bars?.setAttribute("aria-current", "true");
  (bars ?? $(".bars"))?.setAttribute("tabindex", 0);
}

function choose(id) {
  mark(id);
  const [, bars, route] = partsOf(chosen);
  frame(route);
  if (bars) reveal(bars);
  history.replaceState(null, "", chosen ? "#" + chosen : location.href.split("#")[0]);
}

// reveal scrolls the timeline to a trip, and leaves the page where it is.
function reveal(bars) {
  const lanes = $("#lanes"), port = lanes.getBoundingClientRect(), box = bars.getBoundingClientRect();
  const top = $(".axis").getBoundingClientRect().bottom, left = $(".lane .name").getBoundingClientRect().right;
  if (box.top < top || box.bottom > port.bottom) lanes.scrollTop += box.top - (top + port.bottom - box.height) / 2;
  if (box.left < left || box.right > port.right) lanes.scrollLeft += box.left - left - 12;
}

addEventListener("click", (event) => {
  const target = event.target.closest("[data-trip]");
  if (!target || dragged > 4 || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const [, before] = partsOf(chosen);
  choose(target.dataset.trip);
  // What was clicked may now be hidden, or far from the stops.
  if (!chosen) before?.focus();
  else if (!target.closest("#timeline, #map")) {
    partsOf(chosen)[0].focus({ preventScroll: true });
    $("#trips > header").scrollIntoView({ block: "nearest" });
  }
});

addEventListener("pointerover", (event) => {
  for (const old of $$(".near")) old.classList.remove("near");
  for (const part of partsOf(event.target.closest?.("[data-trip]")?.dataset.trip)) part?.classList.add("near");
});

// neighbour is the trip that an arrow key leads to.
function neighbour(bars, key) {
  const all = $$(".bars"), lanes = $$(".lane:has(.bars)");
  const along = { ArrowLeft: -1, ArrowRight: 1 }[key], across = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (along) return all[all.indexOf(bars) + along];
  const lane = across && lanes[lanes.indexOf(bars.closest(".lane")) + across];
  const apart = (other) => Math.abs(other.getBoundingClientRect().x - bars.getBoundingClientRect().x);
  return lane && $$(".bars", lane).sort((a, b) => apart(a) - apart(b))[0];
}

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const next = event.target.matches(".bars") && neighbour(event.target, event.key);
  if (next) {
    event.preventDefault();
    choose(next.dataset.trip);
    next.focus({ preventScroll: true });
  } else if (event.target.id === "find") {
    if (event.key === "Enter") find(event.target, $(".found"));
  } else if (event.target.closest("dialog, input, select")) {
    return;
  } else if (event.key === "Escape") {
    choose("");
  } else if (event.key === "/" && $("#find")) {
    event.preventDefault();
    $("#find").select();
    $("#find").focus();
  }
});

// find goes to the match after an earlier one; without one, to the order with
// exactly that id, or else the first match.
function find(input, earlier) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(input.value.trim());
  const matches = wanted ? $$("tr[data-order]").filter(({ dataset }) => plain(`${dataset.order} ${dataset.name}`).includes(wanted)) : [];
  const row = earlier
    ? matches[(matches.indexOf(earlier) + 1) % matches.length]
    : matches.find(({ dataset }) => plain(dataset.order) === wanted) ?? matches[0];
  input.classList.toggle("lost", wanted !== "" && !row);
  choose(row?.closest(".trip")?.id);
  row?.classList.add("found");
  row?.scrollIntoView({ block: "nearest" });
}

addEventListener("input", (event) => event.target.id === "find" && find(event.target));
addEventListener("hashchange", () => location.hash.startsWith("#trip-") && choose(location.hash.slice(1)));

addEventListener("click", (event) => {
  const which = event.target.closest("[data-print]")?.dataset.print;
  if (!which) return;
  document.body.classList.toggle("one-sheet", which === "one");
  print();
});
addEventListener("afterprint", () => document.body.classList.remove("one-sheet"));
