// Just enough of a page for scripts to load. Import it first. What they draw is tested in a real browser.
const element = () => ({ dataset: {}, addEventListener() {}, append() {}, remove() {}, setAttribute() {} });

export function standIn(globals) {
  for (const [name, value] of Object.entries(globals)) Object.defineProperty(globalThis, name, { value, configurable: true });
}

standIn({ document: { ...element(), body: element(), createElement: element, querySelector() {} }, addEventListener() {} });
