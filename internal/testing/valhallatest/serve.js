// node serve.js HOME MAP TILES PAIRS builds the map's tiles, serves them as valhalla_service
// would, and prints its port. It ends when its standard input does.
const [home, map, tiles, pairs] = process.argv.slice(2);
const engine = `${home}/node_modules/@valhallajs/valhallajs`;

const config = require(`${home}/config.json`);
config.logging.type = '';
// The defaults of these are the files of a Valhalla that is installed on the machine.
for (const path of ['tile_extract', 'traffic_extract', 'admin', 'landmarks', 'timezone', 'transit_dir']) delete config.mjolnir[path];
delete config.additional_data.elevation;
config.mjolnir.tile_dir = `${tiles}/tiles`;
for (const costing of ['auto', 'truck', 'bicycle']) config.service_limits[costing].max_matrix_location_pairs = Number(pairs);
require('fs').writeFileSync(`${tiles}/config.json`, JSON.stringify(config));
require('child_process').execFileSync(process.execPath, [`${engine}/bin/valhalla-cli.js`, 'build_tiles', '-c', `${tiles}/config.json`, '-j', '1', map]);

const actor = new (require(engine).Actor)(config);
const services = { '/locate': 'locate', '/sources_to_targets': 'matrix', '/route': 'route' };

async function answer(path, body) {
  if (!services[path]) return [404, { error_code: 106, error: 'Try any of: ' + Object.keys(services) }];
  try {
    return [200, await actor[services[path]](body)];
  } catch (fault) {
    return [fault.httpCode ?? 500, { error_code: fault.code, error: fault.message }];
  }
}

let turn = Promise.resolve();
const server = require('http').createServer(async (request, response) => {
  let body = '';
  try {
    for await (const chunk of request) body += chunk;
  } catch {
    return; // The client has gone.
  }
  const [status, reply] = await (turn = turn.then(() => answer(request.url.split('?')[0], body)));
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(reply));
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));
process.stdin.on('end', () => process.exit()).resume();
