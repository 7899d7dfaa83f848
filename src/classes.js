// Moleculer's own classes. They are declared in types/, where each shares its name with an interface:
// a second declaration here would be another type, which a user's augmentation would not reach.
const { Service, ServiceBroker } = require("moleculer");

module.exports = { Service, ServiceBroker };
