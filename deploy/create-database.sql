-- For psql, as an administrator. The app's login owns its database, and can make neither roles nor databases.
\getenv password DATABASE_PASSWORD
CREATE ROLE app LOGIN PASSWORD :'password';
CREATE ROLE app_tenant NOLOGIN;
GRANT app_tenant TO app;
CREATE DATABASE app OWNER app ENCODING 'UTF8' TEMPLATE template0;
