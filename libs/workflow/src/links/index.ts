export { ActiveLinks, isFieldEvent, type ActiveLinksOptions, type EventDetails } from './active-links.js';
export { linkCommandOf } from './link-commands.js';
export { loadLinks, type LinkDefinitions } from './loading.js';
export type {
  FieldAdjustment,
  LinkServer,
  LinkWindow,
  MacroRequest,
  PickList,
  WindowMode,
  WindowRequest,
} from './ports.js';
export { assertRunnable } from './running-commands.js';
export { commandsIn, withoutSecrets, type CommandNode } from './server-commands.js';
export type { LastResults } from './window-environment.js';
