/** Keywords with the numbers that stand for them in stored text (`$-1$`) and in definition files. */
export const keywordNumbers = {
  DEFAULT: 0,
  USER: 1,
  TIMESTAMP: 2,
  TIME: 3,
  DATE: 4,
  SCHEMA: 5,
  SERVER: 6,
  WEEKDAY: 7,
  GROUPS: 8,
  OPERATION: 9,
  HARDWARE: 10,
  OS: 11,
  DATABASE: 12,
  LASTID: 13,
  LASTCOUNT: 14,
  VERSION: 15,
  VUI: 16,
  EVENTDATA: 41,
  ERRNO: 42,
  ERRMSG: 43,
} as const;

export type Keyword = keyof typeof keywordNumbers;

export const isKeyword = (name: string): name is Keyword => Object.hasOwn(keywordNumbers, name);

export const keywords: readonly Keyword[] = Object.keys(keywordNumbers).filter(isKeyword);

export const keywordByNumber = (number: number): Keyword | undefined =>
  keywords.find((keyword) => keywordNumbers[keyword] === number);
