// Debian's django-cas-server, with one user.
import { freePort, makeFolder, programPath, startProcess } from './process.ts';

const program = `
import json, sys
import django
from django.conf import settings
from django.core.management import call_command

folder, port, account = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
components = ['bootstrap3_css', 'bootstrap3_js', 'bootstrap4_css', 'bootstrap4_js', 'html5shiv', 'respond', 'jquery']
settings.configure(
    SECRET_KEY='test-only',
    ALLOWED_HOSTS=['127.0.0.1'],
    ROOT_URLCONF=__name__,
    STATIC_URL='/static/',
    USE_TZ=True,
    DEFAULT_AUTO_FIELD='django.db.models.AutoField',
    DATABASES={'default': {'ENGINE': 'django.db.backends.sqlite3', 'NAME': folder + '/cas.sqlite'}},
    INSTALLED_APPS=['django.contrib.' + name for name in ['auth', 'contenttypes', 'sessions', 'messages']] + ['cas_server'],
    MIDDLEWARE=[
        'django.contrib.sessions.middleware.SessionMiddleware',
        'django.middleware.csrf.CsrfViewMiddleware',
        'django.contrib.messages.middleware.MessageMiddleware',
    ],
    TEMPLATES=[{'BACKEND': 'django.template.backends.django.DjangoTemplates', 'APP_DIRS': True}],
    CAS_AUTH_CLASS='cas_server.auth.TestAuthUser',
    CAS_TEST_USER=account['username'],
    CAS_TEST_PASSWORD=account['password'],
    CAS_TEST_ATTRIBUTES=account['attributes'],
    # With their defaults, these three make the server or its pages call other hosts.
    CAS_NEW_VERSION_HTML_WARNING=False,
    CAS_NEW_VERSION_EMAIL_WARNING=False,
    CAS_COMPONENT_URLS={name: '/static/none' for name in components},
)
django.setup()

from django.urls import include, path
urlpatterns = [path('cas/', include('cas_server.urls', namespace='cas_server'))]
call_command('migrate', verbosity=0)

from cas_server.models import ReplaceAttributName, ServicePattern
pattern = ServicePattern.objects.create(name='loopback', pattern=r'^http://127\\.0\\.0\\.1:\\d+/', single_log_out=True)
ReplaceAttributName.objects.create(name='*', service_pattern=pattern)
call_command('runserver', '127.0.0.1:' + port, '--noreload')
`;

export async function startCasServer(account: { username: string; password: string; attributes: object }) {
  const folder = makeFolder();
  const port = await freePort();
  const args = [folder.write('server.py', program), folder.path, String(port), JSON.stringify(account)];
  return { url: `http://127.0.0.1:${port}/cas`, ...(await startProcess(programPath('cas'), args, port)) };
}
