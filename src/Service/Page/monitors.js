// A specimen's readings, its errors against the case's bound, and its margins to the rig's limits.
import { element, set, write } from "./dom.js";
import { swatchOf } from "./test-plots.js";
import { capital, fixed, percent, short } from "./wording.js";

const nearLimit = 0.8;

function linesOf(specimen, bound, past) {
  const milliseconds = seconds => fixed(1000 * (seconds ?? NaN), 1, "ms"), end = past ? " at the end" : "";
  return [
    ...past ? [] : [
      { name: "Pore pressure ratio", text: fixed(specimen.pore_pressure_ratio, 2) },
      { name: "Strain, stress", text: `${percent(specimen.strain, 3)}, ${fixed(specimen.stress_kpa, 1, "kPa")}` },
    ],
    { heading: `Errors${end} (bound ${short(100 * bound)} %)` },
    ...[["Estimated error", specimen.estimated_error], ["Tracking error", specimen.tracking_error], ["Energy error", specimen.energy_error]]
      .map(([name, error]) => ({ name, text: percent(error), used: Math.abs(error ?? 0) / bound })),
    { name: "Lag of the rig", text: milliseconds(specimen.lag_s) },
    { name: "Lag after compensation", text: milliseconds(specimen.remaining_lag_s) },
    { heading: `Margins to the limits${end}` },
    ...specimen.margins.map(({ name, value, limit, unit, used }) => ({
      name: capital(name.replaceAll("_", " ")), text: `${fixed(value, Math.abs(limit) < 100 ? 2 : 0)} of ${short(limit)} ${unit}`,
      used: used ?? NaN,
    })),
  ];
}

const build = line => line.heading ? element("h3") : element("div", { className: "gauge" },
  element("span", {}, line.name), element("b"), ..."used" in line ? [element("progress", { ariaLabel: line.name })] : []);

export function monitorOf(layer, index, past) {
  const body = element("div"), panel = element("div", {}, element("h2", {}, swatchOf(index), layer), body);

  function show(specimen, bound) {
    const lines = linesOf(specimen, bound, past);
    if (body.children.length !== lines.length)
      body.replaceChildren(...lines.map(build));
    lines.forEach(({ heading, text, used }, i) => {
      const line = body.children[i];
      write(heading ? line : line.children[1], heading ?? text);
      if (used === undefined)
        return;
      // What is not a number is not within its limit.
      set(line, { className: `gauge ${used < nearLimit ? "good" : used <= 1 ? "doubtful" : "stopped"}` });
      set(line.lastChild, { value: used <= 1 ? Math.round(200 * used) / 200 : 1 });
    });
  }

  return { panel, show };
}
