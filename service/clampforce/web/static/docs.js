// The contract's viewer. Its requests go to wherever this page came from, under any path prefix.
const root = new URL("..", import.meta.url);
const isFull = new URLSearchParams(location.search).has("full");
const file = isFull ? "openapi.json" : "openapi-core.json";
const spec = await (await fetch(new URL(file, root))).json();
const other = isFull ? `[Only the JSON operations](${root}docs)` : `[The full contract](${root}docs?full)`;
spec.info.description = `${other} · [${file}](${root}${file}) · [Calculator](${root})\n\n${spec.info.description}`;
spec.servers = [{ url: root.href.replace(/\/$/, "") }];
window.SwaggerUIBundle({
  spec,
  dom_id: "#contract",
  validatorUrl: null,
  deepLinking: true,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
});
