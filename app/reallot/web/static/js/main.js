import { forgetKey, saveKey, savedKey } from "./api.js";
import { stayLive } from "./live.js";
import { filterAsAddressed } from "./pages.js";
import { drawNow, show } from "./screen.js";
import { closeMenu, shell } from "./shell.js";
import { askForKey, identify } from "./sign-in.js";
import { store } from "./store.js";
import { T } from "./texts.js";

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

document.documentElement.lang = T.locale;
store.me = await signIn();
store.clockOffset = Date.parse(store.me.now) - Date.now();
filterAsAddressed();
addEventListener("hashchange", () => {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  filterAsAddressed();
  closeMenu();
  drawNow();
  scrollTo(0, 0);
});
show(root, () => shell(signOut));
drawNow();
await stayLive();
location.reload(); // the key was revoked, and signing in again says so
