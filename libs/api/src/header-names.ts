export const headerNames = {
  authorization: 'authorization',
  zone: 'redress-time-zone',
  language: 'accept-language',
  dateFormat: 'redress-date-format',
  /** For a format that a text header cannot carry. */
  dateFormatBytes: 'redress-date-format-bin',
  requestId: 'x-request-id',
  /** No other site's page can send it, so only a call that has it is given the session in the cookie. */
  ownPage: 'redress-own-page',
} as const;
