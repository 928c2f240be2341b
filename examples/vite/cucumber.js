module.exports = {
  default: {
    require: ['features/support/*.js'],
    // Vite does not read the variable PORT.
    worldParameters: { stubbed: { app: { command: 'npx vite --port {port}' } } },
  },
};
