import { answer, flag, int, name, on, shape, some, text } from './basics.js';
import { inputValues, value } from './values.js';

export const calls = {
  runLinkCommand: [
    shape(
      { link: name, schema: name, action: int, value: int, values: inputValues },
      { elseBranch: on, keywords: shape({ VUI: text }) },
    ),
    answer({ rows: some(shape({ values: some(value) })), more: flag }),
  ],
};
