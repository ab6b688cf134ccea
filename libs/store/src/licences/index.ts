export * from './fixed-seats.js';
export { dropSeat, readSeatHolders, releaseSeats } from './floating-seats.js';
