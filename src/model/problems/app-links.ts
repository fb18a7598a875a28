/** BU7xxx: app links. */
import { error, type Problem, warning } from "../diagnostic.js";

export const markWithoutOrigin = (factory: string): Problem =>
  error(
    7001,
    `${factory} has no origin, so no link to it can open an app.`,
    'Give it a base or an alias with a scheme, as in @UriFactory("https://example.com").',
  );

export const markWithoutOutputs = (): Problem =>
  warning(
    7002,
    '@AppLink has no effect: the configuration names no file under "appLinks".',
    'Add "appLinks" to boring-uri.config.json, with a manifest, a "wellKnown" folder or an "expo" file.',
  );

export const badMarkers = (reason: string): Problem =>
  error(
    7003,
    `The manifest is left alone: ${reason}.`,
    [
      "Put these two lines, once, inside the <activity> that opens links. What stands between them is generated.",
      "<!-- boring-uri:start -->",
      "<!-- boring-uri:end -->",
    ].join("\n"),
  );

export const cannotMerge = (reason: string): Problem =>
  error(
    7004,
    `This file is left alone: ${reason}.`,
    "Mend it, or delete it to have it written anew.",
  );

export const capturedToo = (route: string, marked: string, example: string): Problem => ({
  ...warning(
    7005,
    `Android would open the app for ${route}() too, as its filters cannot tell that from ${marked}().`,
    `${example} is such a link. Tag the route @AppLink and handle it in the app, or give it another path.`,
  ),
  example,
});

export const capturesHost = (route: string, host: string, example: string): Problem => ({
  ...warning(
    7006,
    `${route}() makes the app open for every page of ${host}.`,
    `${example} is such a link. Start the path with constant text or with listed values.`,
  ),
  example,
});

export const associationTooLarge = (): Problem =>
  warning(
    7007,
    "This file is over 128 KB, and iOS may ignore it.",
    "Mark fewer routes, or give each host a file with {host}.",
  );

export const errorsElsewhere = (file: string): Problem =>
  warning(
    7008,
    `The app-link files stay as they are, as ${file} has errors.`,
    "Run boring-uri on the whole project to see them.",
  );

export const capturesDomain = (base: string, host: string): Problem =>
  warning(
    7009,
    `The platforms can take ${base} only as ${host}, which is much more.`,
    "Give the host's variable listed values, or make it the first label.",
  );
