module.exports = {
  default: { require: ['support/*.js'], worldParameters: { stubbed: { fixtures: 'built' } } },
};
