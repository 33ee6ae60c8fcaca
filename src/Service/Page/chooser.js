// Chooses a case, checks it, and arms it once the operator has confirmed.
import { get, post } from "./api.js";
import { command, complain, isBusy } from "./commands.js";
import { byId, element, set, showVerdict, write } from "./dom.js";

const panel = byId("chooser"), list = byId("case"), checked = byId("checked"), confirmation = byId("confirm");
let cases = [], verdict = null, checking = null;

const chosen = () => cases.find(entry => entry.case === list.value);

function judge(next) {
  showVerdict(checked, verdict = next);
  write(byId("confirm-check"), verdict?.judged ? `The check said: ${verdict.headline}` : "This case has not been checked.");
}

function choose() {
  checking?.abort();
  confirmation.hidden = true;
  judge(cases.length === 0 ? { tone: "note", headline: "No case.", text: "Put a case with [[specimens]] in the service's data folder." }
    : chosen().error ? { tone: "stopped", headline: "The case cannot be read.", text: chosen().error } : null);
}

async function load() {
  try {
    const found = await get("api/cases"), before = list.value;
    if (found.length > 0 && JSON.stringify(found) === JSON.stringify(cases))
      return;
    cases = found;
    list.replaceChildren(...cases.map(entry =>
      element("option", { value: entry.case, selected: entry.case === before }, `${entry.case} — ${entry.title ?? "cannot be read"}`)));
    choose();
  } catch (fault) {
    complain(fault.message);
  }
}

list.onchange = choose;
addEventListener("focus", () => panel.hidden || load());

byId("check").onclick = async () => {
  const { signal } = checking = new AbortController();
  judge({ tone: "active", headline: "Checking…", text: "The test is being rehearsed on a model of the rig. Nothing moves." });
  try {
    const { trustworthy, text } = await post("api/check", { case: list.value }, signal), [headline, ...rest] = text.split("\n");
    judge({ tone: trustworthy ? "good" : "doubtful", headline, text: rest.join("\n"), judged: true });
  } catch (fault) {
    if (!signal.aborted)
      judge({ tone: "stopped", headline: "The case could not be checked.", text: fault.message });
  }
  checking = null;
};

byId("arm").onclick = () => {
  write(confirmation.firstElementChild, `Arm “${chosen().title}” (${list.value})?`);
  confirmation.hidden = false;
  byId("cancel-arm").focus();
};

byId("cancel-arm").onclick = () => { confirmation.hidden = true; };

byId("confirm-arm").onclick = () => {
  confirmation.hidden = true;
  command("arm", { case: list.value });
};

byId("reset-rig").onclick = async () => {
  if (await command("reset", { case: list.value }))
    judge({ tone: "note", headline: "Reset.", text: "The rigs of this case have no latched fault." });
};

export function showChooser(offered) {
  if (offered && panel.hidden) {
    // A check or a question from before the last test says nothing about the files as they are now.
    cases = [];
    confirmation.hidden = true;
    load();
  }
  set(panel, { hidden: !offered });
  const unusable = !chosen() || Boolean(chosen().error) || isBusy();
  set(byId("check"), { disabled: unusable || checking !== null });
  set(byId("arm"), { disabled: unusable });
  set(byId("reset-rig"), { disabled: unusable });
}
