import { load } from "../lists.js";
import { store } from "../store.js";
import { toastFailure } from "../toast.js";
import { suggestions } from "./form.js";

export const RESOURCE = { required: true, list: "resources" };

/** Starts reading the known resources, and returns the view of the list that suggests them. */
export function resourceSuggestions() {
  load(["resources"]).catch(toastFailure);
  return () =>
    suggestions(
      "resources",
      (store.lists.resources ?? []).map(({ resource }) => resource),
    );
}
