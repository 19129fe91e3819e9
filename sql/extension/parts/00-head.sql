\echo Use "ALTER EXTENSION exsketch UPDATE" to load this file. \quit
