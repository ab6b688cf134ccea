/** How someone reads and writes dates, and the language of their messages. */
export interface Locale {
  /** An IANA zone. */
  readonly zone: string;
  /** A BCP 47 tag. Unset means US English. */
  readonly language?: string;
  /** A strftime format, as in `ARDATE`. It wins over the language. */
  readonly dateFormat?: string;
}
