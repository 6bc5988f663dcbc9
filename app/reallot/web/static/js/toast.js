// A short message about what a user's action did.

const SHOWN_MS = 6000;
let timer;

export function toast(message, tone = "") {
  const element = document.getElementById("toast");
  element.togglePopover(false); // shown anew, it lies above any dialog opened since
  element.togglePopover(true);
  element.className = tone;
  element.textContent = message;
  clearTimeout(timer);
  timer = setTimeout(() => element.togglePopover(false), SHOWN_MS);
}

export const toastFailure = (error) => toast(error.message, "failure");
