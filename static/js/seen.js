// The fingerprint of the data that the page shows, in its [data-fingerprint] element.
// A request that carries it is refused once the data has been changed elsewhere.

const holder = () => /** @type {HTMLElement} */ (document.querySelector("[data-fingerprint]"));

export const seen = () => ({ fingerprint: holder().dataset.fingerprint });

/** The page's own write has changed the data, and its answer says what the page has seen now. */
export function advanceSeen({ fingerprint }) {
  if (fingerprint) holder().dataset.fingerprint = fingerprint;
}
