import { CallingPeers } from './calling-peers.js';
import { PeerConnections } from './peer-connections.js';
import { PeerRegistry } from './peer-registry.js';

export const peerProviders = [PeerRegistry, PeerConnections, CallingPeers];
