import { definePages } from '@/shared/pages'

export default definePages(
  { path: '/sign-in', title: ['登录', 'Sign in'], component: () => import('./SignInPage.vue'), public: true },
  { path: '/register', title: ['注册', 'Register'], component: () => import('./RegisterPage.vue'), public: true },
  {
    path: '/forgot-password',
    title: ['找回密码', 'Reset your password'],
    component: () => import('./ForgotPasswordPage.vue'),
    forEveryone: true,
  },
  {
    path: '/reset-password',
    title: ['设置新密码', 'Choose a new password'],
    component: () => import('./ResetPasswordPage.vue'),
    forEveryone: true,
  },
  {
    path: '/new-password',
    title: ['设置新密码', 'Choose a password'],
    component: () => import('./NewPasswordPage.vue'),
    ownTab: true,
  },
)
