// Serves one folder's files on loopback: serve.mjs FOLDER PORT
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript" };
const [folder, port] = process.argv.slice(2);

const server = createServer((request, response) => {
  const name = (request.url ?? "").slice(1).split("?")[0] || "index.html";
  if (!readdirSync(folder).includes(name)) return void response.writeHead(404).end("Not found");
  response
    .writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" })
    .end(readFileSync(join(folder, name)));
});
server.on("error", (error) => {
  console.error(`error: ${error.message}; choose another port with PORT=8081`);
  process.exit(1);
});
server.listen(Number(port), "127.0.0.1", () =>
  console.log(`FilterFit is at http://127.0.0.1:${port}/ (Ctrl+C stops it)`),
);
