// Every text of the dashboard. A second language is a copy of texts/en, chosen here.

import * as common from "./texts/en/common.js";
import * as forms from "./texts/en/forms.js";
import * as pages from "./texts/en/pages.js";

export const T = { ...common, ...forms, ...pages };
