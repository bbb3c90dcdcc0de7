// CommonJS, because only `require` is lazy, synchronous, and followed by bundlers all at once.
module.exports = () => require("@eslint-community/regexpp");
