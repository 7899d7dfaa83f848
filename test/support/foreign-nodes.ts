// What nodes in other languages put in their INFO packets, as read from each implementation's source.

export const foreignNodes = {
  // pylecular validates params but does not publish them, and sends its node object whole.
  python: {
    client: { type: "python", langVersion: "3.12.3" },
    id: "python",
    available: true,
    local: true,
    hostname: null,
    instanceID: null,
    ipList: [],
    seq: 0,
    services: [
      {
        name: "ml",
        fullName: "ml",
        settings: {},
        metadata: {},
        actions: { "ml.predict": { rawName: "predict", name: "ml.predict" } },
        events: { "model.trained": { name: "model.trained" } },
      },
    ],
  },
  // moleculer-go has no `fullName`, a version that is always a string, and `{}` for all params.
  go: {
    client: { type: "moleculer-go" },
    id: "go",
    seq: 3,
    services: [
      ["geo", "v2", "v2.geo.locate"],
      ["clock", "", "clock.now"],
    ].map(([name, version, action]) => ({
      name,
      version,
      nodeID: "go",
      settings: null,
      metadata: null,
      actions: { [action]: { name: action, rawName: action.split(".").at(-1), params: {} } },
      events: { "cache.clean.*": { name: "cache.clean.*", group: name } },
    })),
  },
  // moleculer-java puts the version in the name, turns annotations into keys, and leaves out empty groups.
  java: {
    client: { type: "java", version: "1.2", langVersion: "17" },
    seq: 1,
    services: [
      {
        name: "v1.ledger",
        fullName: "v1.ledger",
        actions: { "v1.ledger.post": { name: "v1.ledger.post", cache: { keys: ["id"] }, deprecated: true } },
      },
      {
        name: "audit",
        fullName: "audit",
        events: { "ledger.posted": { name: "ledger.posted", group: "audit" } },
      },
    ],
  },
};
