// Preloaded into test nodes. Moleculer's TCP transporter listens on every interface and tells its peers the
// machine's name, and has no option for either.
const { Server } = require("node:net");
const os = require("node:os");

const { listen } = Server.prototype;
Server.prototype.listen = function (options, ...rest) {
  const isPort = typeof options === "object" && options !== null && "port" in options;
  return listen.call(this, isPort ? { ...options, host: "127.0.0.1" } : options, ...rest);
};
os.hostname = () => "127.0.0.1";
