"use strict";
exports.describe = function (value) {
  return "value " + value;
};
exports.sum = function () {
  return Array.prototype.slice.call(arguments).reduce((sum, value) => sum + value);
};
