// The contract's viewer. Its requests go to wherever this page came from, under any path prefix.
const root = new URL("..", import.meta.url);
const load = async (file) => [file, await (await fetch(new URL(file, root))).json()];
let isFull = new URLSearchParams(location.search).has("full");
let [file, spec] = await load(isFull ? "openapi.json" : "openapi-core.json");
// A link to a tag or an operation that the core lacks opens the full contract.
const linked = decodeURIComponent(location.hash.split("/").at(-1));
const names = Object.values(spec.paths).flatMap(Object.values).flatMap(({ operationId, tags }) => [operationId, ...tags]);
if (!isFull && linked && !names.includes(linked)) {
  isFull = true;
  [file, spec] = await load("openapi.json");
}
const other = isFull ? `[Only the JSON operations](${root}docs)` : `[The full contract](${root}docs?full)`;
spec.info.description = `${other} · [${file}](${root}${file}) · [Calculator](${root}) · [Parts list](${root}#page=list) · [Manual](${root}manual/README.md#manual)\n\n${spec.info.description}`;
spec.servers = [{ url: root.href.replace(/\/$/, "") }];
window.SwaggerUIBundle({
  spec,
  dom_id: "#contract",
  validatorUrl: null,
  deepLinking: true,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
});
