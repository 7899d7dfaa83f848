// Moleculer's own classes. They are declared in types/, where each shares its name with a type:
// a second declaration here would be another type, which a user's augmentation would not reach.
const { Context, Service, ServiceBroker } = require("./moleculer");

module.exports = { Context, Service, ServiceBroker };
