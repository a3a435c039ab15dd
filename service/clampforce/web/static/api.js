// Calls to the public API, wherever this page is served from.

const ROOT = new URL("..", import.meta.url);
const KEY = `clampforce-key:${ROOT.pathname}`;
// How long an answer may take. A review package or a large workbook may need two minutes.
const SECONDS = 20;
const UPLOAD_SECONDS = 300;

// Why there is no answer. In an outage the inputs are not at fault, and the same call may work later.
export class Refusal extends Error {
  constructor({ detail, status, errors, isOutage = status >= 500 }) {
    super(detail);
    Object.assign(this, { status, isOutage, errors: errors ?? [{ field: "", message: detail }] });
  }
}

// The key lasts as long as the tab, and never enters the address.
export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (text) => sessionStorage.setItem(KEY, text),
};

export function address(path, query = {}) {
  const url = new URL(path, ROOT);
  url.search = new URLSearchParams(Object.entries(query).filter(([, text]) => text !== "" && text !== undefined));
  return url.href;
}

// A browser refuses to read a chosen file once it has been saved again, moved or deleted.
async function checkUnchanged(file) {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Refusal({ detail: `The file has changed since you chose it. Choose ${file.name} again.` });
  }
}

async function refusalOf(response) {
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401) window.dispatchEvent(new Event("key-needed"));
  return new Refusal(problem.errors ? problem : { status: response.status, detail: `The service answered ${response.status}.`, isOutage: true });
}

// Gives the answer's whole `body` as a blob, and its `headers`.
export async function send(path, query, { signal, ...options } = {}) {
  if (options.body instanceof File) await checkUnchanged(options.body);
  const headers = { ...options.headers, ...(key.get() && { "X-API-Key": key.get() }) };
  const seconds = options.body instanceof Blob ? UPLOAD_SECONDS : SECONDS;
  const call = new AbortController();
  const timer = setTimeout(() => call.abort(), 1000 * seconds);
  signal?.addEventListener("abort", () => call.abort());
  try {
    const response = await fetch(address(path, query), { ...options, headers, signal: call.signal });
    if (!response.ok) throw await refusalOf(response);
    return { body: await response.blob(), headers: response.headers };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const detail = call.signal.aborted
      ? `The service did not answer within ${seconds} seconds.`
      : "The service cannot be reached. Check that it runs, and the connection.";
    throw new Refusal({ detail, isOutage: true });
  } finally {
    clearTimeout(timer);
  }
}

export const getText = async (path, query, options) => (await send(path, query, options)).body.text();

export const get = async (path, query, options) => JSON.parse(await getText(path, query, options));

export const post = (path, query, body) =>
  get(path, query, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

// The service tells a file's format from its bytes. Pasted text is known to be CSV.
export const upload = (body) => ({
  method: "POST",
  headers: { "Content-Type": body instanceof File ? "application/octet-stream" : body.type },
  body,
});

// A handler for `catch` that turns a refused input into no answer. An outage is still thrown.
export function unlessRefused(error) {
  if (!(error instanceof Refusal) || error.isOutage) throw error;
}

// Gives a function that runs work and shows only the outcome of the newest run.
// The work gets a signal that is aborted once it is outdated.
export function newestOnly() {
  let newest;
  return async (work, show, fail) => {
    newest?.abort();
    const { signal } = (newest = new AbortController());
    try {
      const outcome = await work(signal);
      if (!signal.aborted) show(outcome);
    } catch (error) {
      // Whatever went wrong, the earlier answer must go.
      const isRefusal = error instanceof Refusal;
      if (!signal.aborted) fail(isRefusal ? error : new Refusal({ detail: "The answer could not be read.", isOutage: true }));
      if (!isRefusal) throw error;
    }
  };
}

export function curl(path, query, body) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const lines = [`curl ${quoted(address(path, query))}`, key.get() && '-H "X-API-Key: $API_KEY"'];
  if (body) lines.push("-H 'Content-Type: application/json'", `-d ${quoted(JSON.stringify(body))}`);
  return lines.filter(Boolean).join(" \\\n  ");
}
