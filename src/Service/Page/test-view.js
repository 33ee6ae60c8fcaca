// One test, live or past: its title, progress, ending, plots, monitors and notices.
import { byId, element, set, showVerdict, write } from "./dom.js";
import { monitorOf } from "./monitors.js";
import { plotsOf } from "./test-plots.js";
import { dateOf, fixed, phaseOf, short, timeLeftOf } from "./wording.js";

export class TestView {
  #parts;
  #past;
  #history;
  #plots = [];
  #monitors = [];
  #notices;

  constructor(root, past) {
    root.append(byId("test").content.cloneNode(true));
    const names = ["h1", ".past", ".simulated", ".about", ".verdict", ".data", "progress", "dl", ".keys", ".plots", "aside", ".notices"];
    this.#parts = { root, ...Object.fromEntries(names.map(name => [name.replace(".", ""), root.querySelector(name)])) };
    this.#past = past;
    this.#parts.past.hidden = this.#parts.progress.hidden = true;
    this.#parts[past ? "past" : "progress"].hidden = false;
    this.hide();
  }

  hide() {
    set(this.#parts.root, { hidden: true });
  }

  // `test` is null until the session has begun, and `verdict` until it has ended.
  show({ name, test, verdict, history }) {
    const parts = this.#parts;
    set(parts.root, { hidden: false });
    set(parts.data, { hidden: !test });
    set(parts.simulated, { hidden: !test?.simulated });
    write(parts.h1, test?.title || name);
    showVerdict(parts.verdict, verdict);
    if (!test) {
      this.#history = null;
      write(parts.about, "");
      return;
    }
    if (history !== this.#history)
      this.#build(name, test, history);
    set(parts.progress, { value: test.done });
    this.#showFacts(test, verdict);
    test.specimens.forEach((specimen, i) => this.#monitors[i].show(specimen, test));
    this.#showNotices(test.notices);
  }

  draw(count, tip) {
    if (this.#history)
      this.#plots.forEach(plot => plot.show(this.#history.rows, count, tip));
  }

  #build(name, test, history) {
    this.#history = history;
    this.#plots.forEach(plot => plot.dispose());
    this.#plots = plotsOf(test, history.columns, this.#parts.keys);
    this.#monitors = test.specimens.map(({ layer }, i) => monitorOf(layer, i, this.#past));
    this.#parts.dl.replaceChildren();
    this.#parts.plots.replaceChildren(...this.#plots.map(plot => plot.figure));
    this.#parts.aside.replaceChildren(...this.#monitors.map(monitor => monitor.panel));
    write(this.#parts.about, `${name} · ${dateOf(test.started)} · time scale ${short(test.time_scale)}`);
  }

  #showFacts(test, ended) {
    const list = this.#parts.dl, hertz = test.cyclic_frequency_hz, facts = [
      ...this.#past ? [] : [["Phase", ended ? "Ended" : phaseOf(test.phase)], ["Time left", ended ? "–" : timeLeftOf(test)]],
      hertz ? ["Cycles", `${fixed(hertz * test.time_s, 1)} of at most ${fixed(hertz * test.duration_s, 0)}`]
        : [this.#past ? "Recorded" : "Earthquake time", `${fixed(test.time_s, 1)} of ${fixed(test.duration_s, 1, "s")}`],
      ["Missed deadlines", String(test.missed_deadlines)],
    ];
    if (list.children.length === 0)
      list.append(...facts.map(([name]) => element("div", {}, element("dt", {}, name), element("dd"))));
    facts.forEach(([, text], i) => write(list.children[i].lastChild, text));
  }

  #showNotices(notices) {
    const all = JSON.stringify(notices);
    if (all === this.#notices)
      return;
    this.#notices = all;
    this.#parts.notices.replaceChildren(...notices.map(({ warning, text }) =>
      element("p", { className: `notice ${warning ? "warning" : "note"}` }, element("strong", {}, warning ? "Warning" : "Note"), text)));
  }
}
