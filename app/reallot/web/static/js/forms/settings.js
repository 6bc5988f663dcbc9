// The dialogs that change a few settings together.

import { h } from "../dom.js";
import { button } from "../parts.js";
import { write } from "../reads.js";
import { FIRST_TARIFF, POLICY, RECOMMENDED, TARIFF } from "../records/settings.js";
import { store } from "../store.js";
import { T } from "../texts.js";
import { toast } from "../toast.js";
import { Form, confirmFirst, openForm } from "./form.js";

export async function saveSettings(json) {
  const settings = await write("PATCH", "settings", { json });
  toast(T.settings.saved);
  return settings;
}

const about = (text) => () => h("p", { class: "muted" }, text);

export function setTariff() {
  const { tariff, currency } = store.settings;
  const form = new Form(TARIFF, { tariff: tariff ?? FIRST_TARIFF, currency });
  const remove = (close) =>
    confirmFirst(T.settings.removeTariff, T.settings.removingTariff, () => saveSettings({ tariff: null }).then(close));
  const buttons = (close) =>
    tariff && button(T.settings.removeTariff, () => remove(close), { class: "button danger apart" });
  const before = about(T.settings.aboutTariff);
  openForm({
    title: T.settings.tariff,
    label: T.common.save,
    form,
    before,
    buttons,
    submit: saveSettings,
    kind: "wide",
  });
}

export const hasPolicy = ({ divide, notice, slack }) => divide || notice > 0 || Object.values(slack).some(Boolean);

export function choosePolicy() {
  const form = new Form(POLICY, hasPolicy(store.settings) ? store.settings : RECOMMENDED);
  const before = about(T.settings.aboutRecommended);
  openForm({ title: T.settings.groups.policy, label: T.common.save, form, before, submit: saveSettings, kind: "wide" });
}
