export { defineSettings, type Settings, type SettingsSource } from './define-settings.js';
export { type Setting, setting } from './setting.js';
export { SettingsError } from './settings-error.js';
