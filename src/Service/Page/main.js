// Puts the page together. The bar at the top is always about the bench, whichever tab is open below it.
import { showChooser } from "./chooser.js";
import { showCommands } from "./commands.js";
import { byId, set, write } from "./dom.js";
import { linkTo, showSession, showSessions } from "./sessions.js";
import { offerSignIn } from "./sign-in.js";
import { LiveStream } from "./stream.js";
import { TestView } from "./test-view.js";
import { capital, isLive, phaseOf, timeLeftOf, verdictOf } from "./wording.js";

const tones = { armed: "doubtful", running: "active", held: "doubtful", faulted: "stopped" };
const view = new TestView(byId("live-test"), false);
let frame = 0, listed = "", leaving = new AbortController();

const signIn = offerSignIn(() => stream.open());
const stream = new LiveStream(heard => {
  if (heard && signIn.needed) {
    signIn.dismiss();
    route();
  }
  const bench = `${stream.status?.session} ${stream.status?.trustworthy}`;
  if (bench !== listed && !byId("sessions").hidden)
    showSessions(leaving.signal);
  listed = bench;
  // A slow browser skips to the newest event, and never falls behind.
  frame ||= requestAnimationFrame(render);
});

function render() {
  frame = 0;
  const { status, staleness } = stream, stale = staleness !== null;
  showBar(status, staleness);
  showCommands(status, stale);
  showChooser(!stale && ["idle", "finished"].includes(status?.state));
  const ended = Boolean(status?.session) && !isLive(status);
  set(byId("results"), { hidden: !ended || !status.test });
  if (!status?.session || byId("live").hidden)
    return view.hide();
  if (ended)
    byId("results").href = linkTo(status.session);
  const verdict = ended ? verdictOf(status, status.state === "faulted", "Making the report…") : null;
  view.show({ name: status.case, test: status.test, verdict, history: stream.history });
  view.draw(stream.history.rows.length, stream.latest);
}

function showBar(status, staleness) {
  const state = signIn.needed ? "Signed out" : staleness ? "Unknown" : capital(status?.state ?? "connecting"), test = status?.test;
  const progress = !isLive(status) ? [] : !test ? ["Opening the rig"]
    : [phaseOf(test.phase), `${Math.floor(100 * test.done)} %`, `${timeLeftOf(test)} left`];
  const brief = staleness ? [status && `Last known: ${status.state}`] : [...progress, test?.simulated && "Simulated"];
  document.body.classList.toggle("stale", staleness !== null);
  set(byId("stale"), { hidden: !staleness || signIn.needed, textContent: staleness ? `STALE DATA. ${staleness}` : "" });
  set(byId("state"), { textContent: state, className: !staleness && tones[status?.state] || "note" });
  write(byId("brief"), brief.filter(Boolean).join(" · "));
  set(document, { title: `${state} · HybridController` });
}

function route() {
  const [, id] = location.hash.match(/^#session\/(.+)/) ?? [], tab = id ? "session" : location.hash === "#sessions" ? "sessions" : "live";
  leaving.abort();
  leaving = new AbortController();
  for (const section of document.querySelectorAll("main > section"))
    section.hidden = section.id !== tab;
  for (const link of document.querySelectorAll("nav a"))
    link.ariaCurrent = String((link.hash === "#live") === (tab === "live"));
  if (id)
    showSession(new URLSearchParams(`id=${id}`).get("id"), leaving.signal);
  else if (tab === "sessions")
    showSessions(leaving.signal);
  render();
}

addEventListener("hashchange", route);
// A hidden tab has closed its stream, so its title claims no state.
document.addEventListener("visibilitychange", () => { document.title = "HybridController"; });
route();
