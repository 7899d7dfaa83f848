import Moleculer = require("moleculer");

export = Moleculer;
