// The four plots of a test, with a key for each specimen where there are several.
import { element } from "./dom.js";
import { Plot, colourOf } from "./plot.js";

export const swatchOf = index => element("i", { className: "swatch", style: `color: ${colourOf(index)}` });

export function plotsOf(test, columns, keys) {
  // A cyclic test has no ground motion, and seldom takes all its cycles.
  const hertz = test.cyclic_frequency_hz;
  const time = hertz ? { label: "Cycles", range: [0, 5], factor: hertz } : { label: "Time (s)", range: [0, test.duration_s], fixed: true };
  const stress = { label: "Shear stress (kPa)", range: [-10, 10] };
  const strain = { label: "Shear strain (%)", range: [-0.05, 0.05], factor: 100 };
  const seriesOf = (x, y) => test.specimens.map(({ layer }, i) =>
    ({ x: x ? columns.indexOf(`${layer}_${x}`) : 0, y: columns.indexOf(`${layer}_${y}`), colour: colourOf(i) }));
  const pressure = seriesOf(null, "pore_pressure_ratio"), loop = seriesOf("strain", "stress_kpa");
  const path = seriesOf("effective_stress_kpa", "stress_kpa"), strains = seriesOf(null, "strain");
  const plots = [
    hertz ? new Plot("Strain", time, strain, strains)
      : new Plot("Surface motion (input in grey)", time, { label: "Acceleration (m/s²)", range: [-1, 1] }, [
        { x: 0, y: columns.indexOf("input_acceleration_m_s2"), colour: "#c3cad2" },
        { x: 0, y: columns.indexOf("surface_acceleration_m_s2"), colour: "#1d2733" },
      ]),
    new Plot("Pore pressure", time, { label: "Pore pressure ratio", range: [-0.05, 1.05] }, pressure),
    new Plot("Stress–strain loop", strain, stress, loop),
    new Plot("Stress path", { label: "Effective stress (kPa)", range: [0, 10] }, stress, path),
  ];
  keys.replaceChildren(...test.specimens.length < 2 ? [] : test.specimens.map(({ layer }, i) => {
    const key = element("button", { type: "button", ariaPressed: "true" }, swatchOf(i), layer);
    key.onclick = () => {
      strains[i].hidden = pressure[i].hidden = loop[i].hidden = path[i].hidden = !path[i].hidden;
      key.ariaPressed = String(!path[i].hidden);
      plots.forEach(plot => plot.redraw());
    };
    return key;
  }));
  return plots;
}
