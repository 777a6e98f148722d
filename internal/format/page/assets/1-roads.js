// Trips along the roads. The page arrives with straight lines, and bends them as the
// server finds the roads. A trip that a new version leaves alone keeps its key.

const ways = new Map();
const soon = 500, seldom = 60000;
let roadsTimer, roadsWait = soon, askingForRoads = false;

const unbent = () => $$("#map[data-roads] > .route").filter((route) => !ways.has(route.dataset.way));

// bend draws the ways that are known, and asks for the rest after a delay.
function bend(delay) {
  clearTimeout(roadsTimer);
  if (!$("#map[data-roads]")) return;
  for (const route of $$("#map .route:not(.bent)")) {
    const way = ways.get(route.dataset.way);
    if (!way) continue;
    const paths = { ...way, grip: way.stem + way.out };
    for (const [part, d] of Object.entries(paths)) route.querySelector("." + part)?.setAttribute("d", d);
    route.classList.add("bent");
  }
  const missing = unbent().length;
  $("#lines").textContent = missing ? "straight lines until the roads arrive" : "along the roads";
  if (missing) roadsTimer = setTimeout(askForRoads, delay);
}

async function askForRoads() {
  if (askingForRoads || !$("#map[data-roads]")) return;
  askingForRoads = true;
  const before = ways.size;
  try {
    // The page's own address may hold a password, which fetch refuses.
    const address = new URL($("#map").dataset.roads, location.origin + location.pathname);
    const response = await fetch(address, { signal: AbortSignal.timeout(30000) });
    for (const [key, way] of Object.entries((await response.json()).ways)) ways.set(key, way);
  } catch {
    // The straight lines stay, and the next try comes later.
  }
  askingForRoads = false;
  roadsWait = ways.size > before ? soon : Math.min(2 * roadsWait, seldom);
  bend(roadsWait);
  fitWhole();
}
