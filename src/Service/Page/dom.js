// Builds and updates elements. Strings only ever become text nodes, so that a user's text is never read as markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Writing what is already there would cost a layout, and drop the reader's selection.
export function set(target, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (target[name] !== value)
      target[name] = value;
  }
}

export const write = (target, text) => set(target, { textContent: text });

// Fills a box that holds a <strong> and a <span>, or hides it.
export function showVerdict(box, verdict) {
  set(box, { hidden: !verdict, className: `verdict ${verdict?.tone ?? ""}` });
  write(box.firstElementChild, verdict?.headline ?? "");
  write(box.lastElementChild, verdict?.text ?? "");
}
