// As in moleculer.js.
module.exports = require("./bundled/imported").node ?? {
  Stream: require("node:stream").Stream,
  inspect: require("node:util").inspect,
};
