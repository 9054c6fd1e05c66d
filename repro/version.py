"""The release, and the version of the formats that it stores."""

VERSION = "1.0.0"
FORMAT_VERSION = 1
