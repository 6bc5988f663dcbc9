import { forgetKey, saveKey, savedKey } from "./api.js";
import { keepFresh, load, refresh } from "./lists.js";
import { stayLive } from "./live.js";
import { currentPage, filterAsAddressed } from "./pages.js";
import { redraw, show } from "./screen.js";
import { shell } from "./shell.js";
import { askForKey, identify } from "./sign-in.js";
import { store } from "./store.js";

const root = document.getElementById("app");

async function signIn() {
  let faults = [];
  try {
    if (savedKey()) return await identify(savedKey());
  } catch (error) {
    if (error.status === 401) forgetKey();
    faults = error.errors;
  }
  const { key, me } = await askForKey(root, faults);
  saveKey(key);
  return me;
}

/** A reload leaves nothing of one key's records for the next to see. */
function signOut() {
  forgetKey();
  location.reload();
}

store.me = await signIn();
keepFresh(() => currentPage().needs());
filterAsAddressed();
addEventListener("hashchange", () => {
  filterAsAddressed();
  redraw();
  scrollTo(0, 0);
  load().catch(refresh);
});
show(root, () => shell(signOut));
await stayLive();
location.reload(); // the key was revoked, and signing in again says so
