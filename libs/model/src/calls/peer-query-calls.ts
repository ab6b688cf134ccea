/** Why a call to a peer failed. The first four are about this install's own definition of it. */
export type PeerProblem =
  | 'notRegistered'
  | 'disabled'
  | 'noAddress'
  | 'noSecret'
  | 'unreachable'
  | 'tls'
  | 'credentials'
  | 'noAnswer'
  | 'refused';
