// The side drawer while it waits: only the last click is answered, and a slow answer shows that it is coming.

// A quick answer comes with no flicker.
const PATIENCE_MS = 250;

/** @type {XMLHttpRequest | undefined} */
let awaited;

document.addEventListener("htmx:beforeSend", (event) => {
  const { target, xhr } = /** @type {CustomEvent} */ (event).detail;
  if (target.id !== "drawer-body") return;
  awaited?.abort();
  awaited = xhr;
  const drawer = target.parentElement;
  let isEmpty = false;
  const abort = () => xhr.abort();
  const timer = setTimeout(() => {
    target.setAttribute("aria-busy", "true");
    if (drawer.open) return;
    isEmpty = true;
    target.replaceChildren();
    drawer.showModal();
  }, PATIENCE_MS);
  drawer.addEventListener("close", abort);
  xhr.addEventListener("loadend", () => {
    clearTimeout(timer);
    drawer.removeEventListener("close", abort);
    target.removeAttribute("aria-busy");
    // Nothing came, and the message that says why is behind the drawer.
    if (isEmpty && !target.hasChildNodes()) drawer.close();
  });
});

// The next page of a list that stands low in the drawer is shown from the list's head.
document.addEventListener("htmx:afterSettle", () => {
  const head = document.querySelector("#drawer-body [data-scroll-to]");
  head?.removeAttribute("data-scroll-to");
  head?.scrollIntoView();
});
