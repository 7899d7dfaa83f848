// In an ESM bundle that leaves Moleculer outside, require() throws. There, src/bundled/ has imported it for us.
module.exports = require("./bundled/imported").moleculer ?? require("moleculer");
