// Street tiles under the map. Only those in view are asked for.

const tilePixels = 256, deepestZoom = 18;

// The layer outlives a refresh of the page, so that its tiles do not blink.
const tileLayer = document.createElementNS("http://www.w3.org/2000/svg", "g");
tileLayer.id = "tiles";

// layTiles covers the view. unit is a pixel's size in the drawing.
function layTiles(map, view, unit) {
  if (!map.dataset.tiles) return;
  if (tileLayer.parentNode !== map) map.prepend(tileLayer);
  const [left, top, world] = map.dataset.world.split(" ").map(Number), box = map.getBoundingClientRect();
  const z = Math.max(0, Math.min(Math.round(Math.log2(world / unit / tilePixels)), deepestZoom));
  const count = 2 ** z, side = world / count;
  const span = (centre, pixels) => [-1, 1].map((sign) => Math.floor((centre + sign * pixels * unit / 2) / side));
  const [x0, x1] = span(view.x - left, box.width), [y0, y1] = span(view.y - top, box.height);
  const stale = new Map([...tileLayer.children].map((tile) => [tile.dataset.tile, tile]));
  for (let y = Math.max(y0, 0); y <= Math.min(y1, count - 1); y++) {
    for (let x = x0; x <= x1; x++) {
      const name = [z, x, y].join("/"), at = { z, y, x: (x % count + count) % count };
      const href = map.dataset.tiles.replace(/\{([zxy])\}/g, (_, letter) => at[letter]);
      const tile = stale.get(name) ?? draw(tileLayer, "image", { href, "data-tile": name });
      stale.delete(name);
      // Tiles overlap a little, or a seam would show between them.
      const place = { x: left + x * side, y: top + y * side, width: side + unit * 0.75, height: side + unit * 0.75 };
      for (const [key, value] of Object.entries(place)) tile.setAttribute(key, value);
    }
  }
  for (const tile of stale.values()) tile.remove();
}

// A tile that does not come leaves the plain ground, and no broken picture.
tileLayer.addEventListener("error", (event) => event.target.setAttribute("visibility", "hidden"), true);
