export { defineSettings, type Settings, SettingsError, type SettingsSource } from './define-settings.js';
export { type Setting, setting } from './setting.js';
