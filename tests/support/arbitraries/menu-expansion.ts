import { answer, name, shape, text } from './basics.js';
import { qualification } from './expressions.js';
import { inputValues } from './values.js';
import { menuItems, menuSourceIn } from './workflow.js';

const keywords = shape({ USER: text });

export const calls = {
  expandMenu: [
    shape({ values: inputValues }, { name, source: menuSourceIn(qualification, text), schema: name, keywords }),
    answer({ items: menuItems }),
  ],
};
