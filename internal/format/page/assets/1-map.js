// The map: zooming, dragging, and the numbered stops of the chosen trip.
// Listeners sit on the document, since a refresh replaces the page's elements.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

const wholeMap = { x: 500, y: 500, size: 1000 };
let view = wholeMap;

function look(at) {
  const map = $("#map");
  if (!map) return;
  view = at.size >= wholeMap.size ? wholeMap : { ...at, size: Math.max(at.size, 15) };
  map.setAttribute("viewBox", [view.x - view.size / 2, view.y - view.size / 2, view.size, view.size].join(" "));
  map.classList.toggle("zoomed", view !== wholeMap);
  map.style.setProperty("--unit", pixel());
}

// pixel is the size of one on the screen, in the drawing's units.
function pixel() {
  const box = $("#map").getBoundingClientRect();
  return view.size / (Math.min(box.width, box.height) || 500);
}

// frame brings a route into view. A crowded map closes in on its stops.
function frame(route) {
  if (!route || !$("#map.dense")) return look(wholeMap);
  const box = route.querySelector(".dots").getBBox();
  look({ x: box.x + box.width / 2, y: box.y + box.height / 2, size: Math.max(box.width, box.height, 100) * 1.5 });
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
addEventListener("resize", () => look(view));
