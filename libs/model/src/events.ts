export const bindingTypes = [
  ...(['text', 'bytes', 'integer', 'oid', 'ipAddress', 'counter', 'gauge', 'timeTicks', 'counter64'] as const),
  ...(['opaque', 'null'] as const),
] as const;
export type BindingType = (typeof bindingTypes)[number];

/** A variable binding of a trap. */
export interface Binding {
  /** Numbers and dots, with no dot at the start. */
  readonly oid: string;
  /** An octet string is `text` if it can be read as such, else `bytes`. */
  readonly type: BindingType;
  /** Numbers are decimal. `bytes` and `opaque` are hex, as in `00:1b:21`. */
  readonly value: string;
}

/** A trap or an inform of any version, in the form that RFC 3584 gives them all. */
export interface Trap {
  readonly kind: 'trap';
  /** The address of the device: the one that the trap names, else the one that it came from. */
  readonly source: string;
  readonly oid: string;
  /** Empty means the one that follows from `oid`. */
  readonly enterprise: string;
  /** Without those that only carry the uptime, `oid`, `enterprise`, `source` and the community. */
  readonly bindings: readonly Binding[];
}

export interface Label {
  readonly name: string;
  readonly value: string;
}

/** One alert of an Alertmanager webhook. Its name is the label `alertname`. */
export interface Alert {
  readonly kind: 'alert';
  /** The address that the webhook came from. */
  readonly source: string;
  readonly status: 'firing' | 'resolved';
  readonly labels: readonly Label[];
  readonly annotations: readonly Label[];
  readonly fingerprint: string;
  /** Leads to what raised it. */
  readonly url: string;
  readonly startTime?: number;
}

export type NetworkEvent = Trap | Alert;

export const eventKinds = ['trap', 'alert'] as const;
