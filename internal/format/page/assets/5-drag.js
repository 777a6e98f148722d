// Dragging an order, from the timeline or from its row, onto a vehicle's lane.

let carried = null;

const laneAt = ({ clientX, clientY }) => document.elementFromPoint(clientX, clientY)?.closest(".lane[data-state=up]");

function putDown() {
  carried = null;
  $("#ghost")?.remove();
  $(".lane.target")?.classList.remove("target");
  document.body.classList.remove("dragging");
}

addEventListener("pointerdown", (event) => {
  const handle = event.button === 0 && $("#desk") && event.target.closest(".service[data-stop], .more");
  if (!handle) return;
  const { dataset } = handle.closest("[data-stop], [data-order]");
  if (dataset.state !== "open" && dataset.state !== "unassigned") return;
  const order = dataset.stop ?? dataset.order;
  carried = { about: { ...$$("tr[data-order]").find((row) => row.dataset.order === order).dataset }, x: event.clientX, y: event.clientY };
});

addEventListener("pointermove", (event) => {
  if (!carried) return;
  dragged = Math.max(dragged, Math.hypot(event.clientX - carried.x, event.clientY - carried.y));
  if (dragged <= 4) return;
  document.body.classList.add("dragging");
  const ghost = $("#ghost") ?? document.body.appendChild(element("div", { id: "ghost", textContent: nameOf(carried.about) }));
  Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
  $(".lane.target")?.classList.remove("target");
  const lane = laneAt(event);
  lane?.classList.add("target");
  // A lane at the edge brings the next into view.
  for (const next of [lane?.previousElementSibling, lane?.nextElementSibling]) next?.scrollIntoView({ block: "nearest", inline: "start" });
});

addEventListener("pointerup", (event) => {
  if (!carried) return;
  const { about } = carried, vehicle = dragged > 4 && laneAt(event)?.dataset.vehicle;
  putDown();
  // The click that ends a drag comes before this timer.
  setTimeout(() => { dragged = 0; });
  if (vehicle && vehicle !== about.vehicle) moveOrder(about, vehicle).catch((error) => announce(error.message, true));
});

addEventListener("pointercancel", putDown);
addEventListener("keydown", ({ key }) => key === "Escape" && putDown());
addEventListener("dragstart", (event) => carried && event.preventDefault());
