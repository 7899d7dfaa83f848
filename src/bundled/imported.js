module.exports = { moleculer: undefined, node: undefined };
