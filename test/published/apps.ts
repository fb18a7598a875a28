import { project } from "../support/scratch.js";

export const FINGERPRINT = Array(32).fill("AB").join(":");
export const APP_ID = "ABCDE12345.com.example.app";
export const MARKERS = "<!-- boring-uri:start -->\n<!-- boring-uri:end -->\n";
export const ALL_OUTPUTS = {
  android: { package: "com.example.app", fingerprints: [FINGERPRINT], manifest: "Manifest.xml" },
  apple: { appIds: [APP_ID] },
  wellKnown: "known",
  expo: "expo.json",
};

/** A project that asks for every file. */
export const app = (files, appLinks = {}, compilerOptions = {}) =>
  project(
    {
      "boring-uri.config.json": { appLinks: { ...ALL_OUTPUTS, ...appLinks } },
      "Manifest.xml": MARKERS,
      ...files,
    },
    compilerOptions,
  );
