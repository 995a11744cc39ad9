<script setup lang="ts">
import { ElConfigProvider } from 'element-plus'
import en from 'element-plus/es/locale/lang/en'
import zh from 'element-plus/es/locale/lang/zh-cn'
import type { Component } from 'vue'
import { RouterView, useRoute } from 'vue-router'
import { language } from '../i18n'
import { useSession } from '../session'

defineProps<{ shell: Component }>()

const route = useRoute()
const session = useSession()
</script>

<template>
  <ElConfigProvider :locale="language === 'en' ? en : zh">
    <RouterView v-if="route.meta.page?.public || route.meta.page?.forEveryone" />
    <RouterView v-else-if="route.meta.page?.ownTab && session.account" />
    <component :is="shell" v-else-if="route.meta.page && session.account" />
  </ElConfigProvider>
</template>
