const peers = process.env.PEERS ?? "127.0.0.1:6001/catalog,127.0.0.1:6002/orders";

/** NATS where a server is named. Otherwise TCP, which needs none. */
export const transporter = process.env.NATS_URL ?? {
  type: "TCP",
  options: { udpDiscovery: false, urls: peers, gossipPeriod: 1 },
};
