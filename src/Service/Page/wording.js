// Numbers and states in an operator's words. A number that is unknown or not finite comes as null.

const phases = new Map([
  ["sensing", "Finding position"], ["zeroing", "Taking zeros"], ["identifying", "Measuring the rig"], ["ready", "Ready to start"],
  ["checking-saturation", "Checking the B value"], ["cycling", "Cyclic loading"],
]);

export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);
export const phaseOf = phase => phases.get(phase) ?? capital(phase);
export const fixed = (value, digits, unit = "") =>
  Number.isFinite(value) ? `${value.toFixed(digits).replace(/^-(?=[0.]+$)/, "")} ${unit}`.trim() : "–";
export const percent = (fraction, digits = 2) => fixed(100 * (fraction ?? NaN), digits, "%");
export const short = value => String(Number(Number(value).toPrecision(4)));
export const dateOf = text => text ? new Date(text).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "";
export const sizeOf = bytes => bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : fixed(bytes / 1e6, 1, "MB");
export const isSlow = phase => ["saturating", "checking-saturation", "consolidating", "reconsolidating", "waiting"].includes(phase);
export const isLive = status => ["armed", "running", "held"].includes(status?.state);

export function clock(seconds) {
  const whole = Math.ceil(seconds), minutes = Math.floor(whole / 60), two = part => String(part % 60).padStart(2, "0");
  return minutes < 60 ? `${minutes}:${two(whole)}` : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(whole)}`;
}

// A cyclic test ends sooner if its specimen fails.
export const timeLeftOf = test => `${test.cyclic_frequency_hz ? "up to " : ""}${clock(test.time_left_s)}`;

export function verdictOf({ reason, trustworthy, doubts }, failed, unjudged) {
  const text = reason ? capital(reason).replace(/\.?$/, ".") : "";
  if (trustworthy === null)
    return { tone: failed ? "stopped" : "note", headline: unjudged, text };
  return trustworthy ? { tone: "good", headline: "Trustworthy.", text }
    : { tone: failed ? "stopped" : "doubtful", headline: "Not trustworthy.", text: [text, ...doubts ?? [], "See the report."].join(" ") };
}
