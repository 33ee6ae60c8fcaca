// The list of past sessions, and one of them with its files and playback.
import { get, sessionPath } from "./api.js";
import { byId, element } from "./dom.js";
import { loadPlayer } from "./player.js";
import { TestView } from "./test-view.js";
import { capital, dateOf, sizeOf, verdictOf } from "./wording.js";

const view = new TestView(byId("past-test"), true);

export const linkTo = id => `#session/${encodeURIComponent(id)}`;

const fileOf = (session, name) => `${sessionPath(session.id)}/files/${encodeURIComponent(name)}`;
const judge = session => verdictOf(session, session.status === "interrupted", `${capital(session.status)}.`);
const failure = fault => element("p", { className: "verdict stopped" }, fault.message);

const reportOf = session => session.files.filter(file => file.name === "report.html")
  .map(file => element("a", { className: "button", href: fileOf(session, file.name), target: "_blank" }, "Report"));

function entryOf(session) {
  const { tone, headline, text } = judge(session);
  return element("article", {},
    element("div", { className: "grow" },
      element("h2", {}, session.title || session.id),
      element("p", {}, [dateOf(session.started), session.id].filter(Boolean).join(" · ")),
      element("p", { className: tone }, element("strong", {}, headline), " ", text)),
    element("a", { className: "button", href: linkTo(session.id) }, "Playback and files"), ...reportOf(session));
}

export async function showSessions(signal) {
  try {
    const sessions = await get("api/sessions", signal);
    byId("sessions").replaceChildren(...sessions.length > 0 ? sessions.map(entryOf) : ["No test has been recorded yet."]);
  } catch (fault) {
    if (!signal.aborted)
      byId("sessions").replaceChildren(failure(fault));
  }
}

export async function showSession(id, signal) {
  const files = byId("files"), waiting = element("span", {}, "Reading the session…");
  signal.addEventListener("abort", () => loadPlayer([]));
  view.hide();
  files.replaceChildren(waiting);
  try {
    const session = await get(sessionPath(id), signal);
    files.prepend(...reportOf(session), ...session.files.map(({ name, bytes }) =>
      element("span", {}, element("a", { href: fileOf(session, name), download: `${id}-${name}` }, name), ` ${sizeOf(bytes)}`)));
    const { test, columns, rows } = await get(`${sessionPath(id)}/playback`, signal);
    view.show({ name: id, test, verdict: judge(session), history: { columns, rows } });
    loadPlayer(rows, (count, tip) => view.draw(count, tip));
  } catch (fault) {
    if (!signal.aborted)
      files.append(failure(fault));
  }
  waiting.remove();
}
