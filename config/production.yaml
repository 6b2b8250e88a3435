# A durable server behind a reverse proxy on the same machine, which ends TLS:
#
#   QUADCUBE_TOKEN=… quadcube serve --config config/production.yaml
#
# Writes through a proxy are refused without a token. The variable keeps it out of this file and out
# of the list of processes.

# A relative path would start from the folder of this file.
data: /var/lib/quadcube
backupFolder: /var/backups/quadcube

host: 127.0.0.1
port: 7171
publicUrl: https://data.example.org/quadcube

# Set this too if the data is not public.
# protectReads: true

# For a team, "quadcube token NAME RIGHTS --config FILE" adds tokens with rights per dataset.
# Clients without one then have only these rights.
# anonymous: [read:default]

# The hosts that SERVICE and LOAD may reach. There are none unless they are named here.
# allowRemote:
#   - query.wikidata.org
#   - partner.example.org

# What a host is sent over HTTPS: a token, a user and a password, or headers.
# remoteCredentials:
#   partner.example.org:
#     token: its-secret

# Times are in seconds, or have a unit: ms, s, m, h or d.
timeout: 60
jobTimeout: 1h
slowQuery: 2s

# Sizes are in bytes, or have a unit: KB, MB, GB or TB, each 1,024 of the one before.
maxUploadSize: 16GB
memoryLimit: 4GB
