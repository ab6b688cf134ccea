// The package has no types. These are the parts that the daemon uses.
declare module 'net-snmp' {
  export interface Varbind {
    readonly oid: string;
    readonly type: number;
    readonly value: Buffer | string | number | boolean | null;
  }

  export interface Pdu {
    readonly type: number;
    readonly id?: number;
    readonly varbinds: readonly Varbind[];
    readonly community?: string;
    readonly user?: string;
    // SNMPv1 only.
    readonly enterprise?: string;
    readonly agentAddr?: string;
    readonly generic?: number;
    readonly specific?: number;
  }

  export interface User {
    readonly name: string;
    readonly level: number;
    readonly authProtocol: number;
    readonly authKey: string;
    readonly privProtocol?: number;
    readonly privKey?: string;
  }

  const snmp: {
    createReceiver(
      options: { engineID: string; includeAuthentication: true; dgramModule: { createSocket(): unknown } },
      callback: (error: Error | null, notification?: { pdu: Pdu }) => void,
    ): { getAuthorizer(): { addCommunity(community: string): void; addUser(user: User): void } };
    readonly PduType: Record<'Trap' | 'InformRequest', number>;
    readonly SecurityLevel: Record<'authNoPriv' | 'authPriv', number>;
    readonly AuthProtocols: Record<'md5' | 'sha' | 'sha224' | 'sha256' | 'sha384' | 'sha512', number>;
    readonly PrivProtocols: Record<'aes' | 'aes256b' | 'aes256r', number>;
    readonly ObjectType: Record<
      | 'Boolean'
      | 'Integer'
      | 'OctetString'
      | 'OID'
      | 'IpAddress'
      | 'Counter'
      | 'Gauge'
      | 'TimeTicks'
      | 'Opaque'
      | 'Counter64',
      number
    >;
    readonly Authentication: { authToKeyCache: Record<string, Buffer> };
  };
  export default snmp;
}
