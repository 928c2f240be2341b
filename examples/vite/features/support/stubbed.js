require('cucumber-stubbed/register');
