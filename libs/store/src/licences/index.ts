export * from './fixed-seats.js';
export { dropSeat, readSeatHolders, releaseSeat } from './floating-seats.js';
