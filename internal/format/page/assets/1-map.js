// The map: zooming, dragging, one vehicle at a time, and the numbered stops of the chosen trip.
// Listeners sit on the document, since a refresh replaces the page's elements.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

const wholeMap = { x: 500, y: 500, size: 1000 };
let view = wholeMap;
// van is the id of the only vehicle shown, or empty for all.
let van = "";

function look(at) {
  const map = $("#map");
  if (!map) return;
  view = at.size >= wholeMap.size ? wholeMap : { ...at, size: Math.max(at.size, 15) };
  map.setAttribute("viewBox", [view.x - view.size / 2, view.y - view.size / 2, view.size, view.size].join(" "));
  map.classList.toggle("zoomed", view !== wholeMap);
  map.style.setProperty("--unit", pixel());
  layTiles(map, view, pixel());
}

// around is the view that has all of some elements in it.
function around(elements, margin) {
  const boxes = elements.map((element) => element.getBBox()).filter((box) => box.x || box.y);
  const left = Math.min(...boxes.map((box) => box.x)), right = Math.max(...boxes.map((box) => box.x + box.width));
  const top = Math.min(...boxes.map((box) => box.y)), bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return boxes.length ? { x: (left + right) / 2, y: (top + bottom) / 2, size: Math.max(right - left, bottom - top, 100) * margin } : wholeMap;
}

// fitWhole widens the whole map to the roads that leave it, though not to the end of a long detour.
function fitWhole() {
  if (!van && $("#map")) {
    const { x, y, size } = around($$("#map .bent :is(.grip, .home)"), 1.04);
    const reach = $("#map .bent") ? size + 2 * Math.max(Math.abs(x - wholeMap.x), Math.abs(y - wholeMap.y)) : 0;
    wholeMap.size = Math.min(Math.max(reach, 1000), 1500);
  }
  look(view);
}

// settleMap finishes the map of a page that has just arrived.
function settleMap() {
  showVan(van);
  bend(0);
  fitWhole();
}

// showVan hides every other vehicle's trips. With an id that has none, it shows all.
function showVan(id) {
  for (const route of $$("#map > .route")) route.classList.toggle("mine", route.dataset.van === id);
  van = $("#van") && $("#map > .mine") ? id : "";
  $("#map")?.classList.toggle("solo", van !== "");
  if ($("#van")) $("#van").value = van;
}

// pixel is the size of one on the screen, in the drawing's units.
function pixel() {
  const box = $("#map").getBoundingClientRect();
  return view.size / (Math.min(box.width, box.height) || 500);
}

// frame brings a route into view. A crowded map shows its vehicle alone, and closes in on its stops.
function frame(route) {
  showVan(route && (van || $("#map.dense")) ? route.dataset.van : "");
  if (!route || !$("#map.dense")) return look(wholeMap);
  look(around($$(".out, .dots", route), 1.4));
}

function draw(parent, name, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// markRoute draws a route again on top of the others, and numbers its stops.
function markRoute(route, trip) {
  const layer = $("#marked");
  layer?.replaceChildren();
  if (!route) return;
  layer.appendChild(route.cloneNode(true)).removeAttribute("id");
  for (const stop of $$("[data-at]", trip).reverse()) {
    const place = draw(layer, "g", { transform: `translate(${stop.dataset.at})`, class: route.classList[1] });
    const pin = draw(place, "g", { class: "fixed pin" });
    draw(pin, "title", {}, `${stop.dataset.order} ${stop.dataset.name}`);
    draw(pin, "circle", { r: 10.5 });
    draw(pin, "text", { y: 4 }, stop.querySelector(".seq").textContent);
  }
}

let dragged = 0; // pixels since the pointer went down; a drag is not a click

addEventListener("pointerdown", () => { dragged = 0; });
addEventListener("pointermove", (event) => {
  if (event.buttons !== 1 || !event.target.closest?.("#map.zoomed")) return;
  dragged += Math.hypot(event.movementX, event.movementY);
  look({ ...view, x: view.x - event.movementX * pixel(), y: view.y - event.movementY * pixel() });
});
addEventListener("click", (event) => {
  const zoom = event.target.closest("[data-zoom]")?.dataset.zoom;
  if (zoom) look(zoom === "all" ? wholeMap : { ...view, size: view.size * zoom });
});
addEventListener("change", ({ target: { id, value } }) => {
  if (id !== "van") return;
  choose("");
  showVan(value);
  look(van ? around($$("#map > .mine :is(.grip, .home)"), 1.2) : wholeMap);
});
addEventListener("resize", () => look(view));
