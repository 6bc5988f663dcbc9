import { h } from "../dom.js";
import { Form, submitButton } from "../forms/form.js";
import { saveSettings, setTariff } from "../forms/settings.js";
import { button, card, empty, table } from "../parts.js";
import { GROUPS } from "../records/settings.js";
import { store } from "../store.js";
import { T } from "../texts.js";
import { amount, lengthOfTime, price } from "../words.js";

const forms = {};

/** It follows the stored settings until something is typed into it. */
function formOf(name) {
  const known = forms[name];
  if (known && (known.edited || known.settings === store.settings)) return known.form;
  const form = Object.assign(known?.form ?? new Form(GROUPS[name]), { onEdit: () => (forms[name].edited = true) });
  form.load(store.settings);
  forms[name] = { form, settings: store.settings, edited: false };
  return form;
}

function group(name) {
  const [form, title] = [formOf(name), T.settings.groups[name]];
  async function submit(values) {
    form.load(await saveSettings(form.changes(values)));
    forms[name].edited = false;
  }
  const saving = submitButton(T.common.save, {
    "aria-label": `${T.common.save}: ${title}`,
    disabled: !forms[name].edited,
  });
  return card(title, null, form.view(form.fields(), saving, submit));
}

function tariffCard() {
  const { tariff } = store.settings;
  if (!tariff)
    return card(
      T.settings.tariff,
      null,
      empty(T.settings.noTariff, T.settings.aboutTariff, button(T.settings.setTariff, setTariff)),
    );
  const label = (name) => T.fields.settings[`rate.${name}`][0];
  const rates = [
    { ...tariff.near, id: T.settings.upTo(amount(tariff.near_km)) },
    { ...tariff.remote, id: T.settings.further },
  ];
  const columns = [
    [T.settings.distance, ({ id }) => id],
    [label("cost"), ({ cost }) => price(cost), "number"],
    [label("km_cost"), ({ km_cost }) => price(km_cost), "number"],
    [label("speed_kmh"), ({ speed_kmh }) => `${amount(speed_kmh)} ${T.common.kmh}`, "number"],
    [label("handling"), ({ handling }) => lengthOfTime(handling), "number"],
    [label("trip"), ({ trip }) => T.settings.trips[trip]],
  ];
  return card(T.settings.tariff, button(T.settings.changeTariff, setTariff), table(rates, columns));
}

export const settingsPage = {
  slug: "settings",
  title: T.titles.settings,
  view: () => h("div", { class: "settings" }, tariffCard(), Object.keys(GROUPS).map(group)),
};
