require('../../dist/support/register.js');
