// Requests to the service. A failure is thrown as an Error whose message is a sentence for the operator.

export const access = new EventTarget();

export const sessionPath = id => `api/sessions/${encodeURIComponent(id)}`;

export const get = (path, signal) => request(path, { signal });

export const post = (path, body, signal) =>
  request(path, { method: "POST", signal, ...body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) } });

async function request(path, options) {
  const response = await fetch(path, options).catch(() => { throw new Error("The service did not answer."); });
  const body = await response.json().catch(() => null);
  if (response.status === 401)
    access.dispatchEvent(new Event("refused"));
  if (!response.ok)
    throw new Error(body?.error ?? `The service answered with status ${response.status}.`);
  return body;
}
